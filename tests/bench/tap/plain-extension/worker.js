// Socket to tab and back, with no checks of any kind.
let tab;
chrome.runtime.onConnect.addListener((port) => (tab = port));

self.dial = (url) =>
  new Promise((resolve) => {
    const socket = Object.assign(new WebSocket(url), { binaryType: "arraybuffer" });
    const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
    socket.onopen = () => socket.send(encoder.encode("player".padEnd(32)));
    socket.onmessage = ({ data }) =>
      typeof data === "string" ? resolve() : tab.postMessage(JSON.parse(decoder.decode(data.slice(32))));
    tab.onMessage.addListener((answer) =>
      socket.send(encoder.encode("remote".padEnd(32) + JSON.stringify(answer))),
    );
  });

self.hasTab = () => tab !== undefined;
