// Socket to tab and back, with no checks of any kind.
let tab;
chrome.runtime.onConnect.addListener((port) => (tab = port));

// Only for the path that shows what one WebCrypto check costs by itself.
const signed = crypto.subtle.generateKey("Ed25519", false, ["sign", "verify"]).then(async (pair) => {
  const message = new Uint8Array(128);
  return [pair.publicKey, await crypto.subtle.sign("Ed25519", pair.privateKey, message), message];
});
const verifyOnce = async () => crypto.subtle.verify("Ed25519", ...(await signed));

self.dial = (url) =>
  new Promise((resolve) => {
    const socket = Object.assign(new WebSocket(url), { binaryType: "arraybuffer" });
    const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
    socket.onopen = () => socket.send(encoder.encode("player".padEnd(32)));
    socket.onmessage = async ({ data }) => {
      if (typeof data === "string") return resolve();
      const command = JSON.parse(decoder.decode(data.slice(32)));
      if (command.verify) await verifyOnce();
      tab.postMessage(command);
    };
    tab.onMessage.addListener((answer) =>
      socket.send(encoder.encode("remote".padEnd(32) + JSON.stringify(answer))),
    );
  });

self.hasTab = () => tab !== undefined;
