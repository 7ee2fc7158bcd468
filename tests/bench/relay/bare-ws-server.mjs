// The least that forwards by key on `ws`: no login, no limits. A client's first message is its address.
import { WebSocketServer } from "ws";

const sockets = new Map();
const server = new WebSocketServer({ host: "127.0.0.1", port: 0, clientTracking: false }, () => {
  console.log(`Listening on ws://127.0.0.1:${server.address().port}`);
});

server.on("connection", (socket) => {
  let own;
  socket.on("error", () => {});
  socket.on("close", () => sockets.delete(own));
  socket.on("message", (data) => {
    const key = data.toString("latin1", 0, 32);
    if (own === undefined) {
      own = key;
      sockets.set(own, socket);
      socket.send("ready");
    } else {
      data.write(own, "latin1");
      sockets.get(key)?.send(data);
    }
  });
});
