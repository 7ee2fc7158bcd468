// The same forwarder on Socket.IO, tuned as its manual advises: WebSocket only, and the request let go.
import { createServer } from "node:http";
import { Server } from "socket.io";

const http = createServer();
const io = new Server(http, { transports: ["websocket"], perMessageDeflate: false, serveClient: false });

io.engine.on("connection", (socket) => {
  socket.request = null;
});
io.on("connection", (socket) => {
  socket.on("m", (to, payload) => io.sockets.sockets.get(to)?.emit("m", socket.id, payload));
});
http.listen(0, "127.0.0.1", () => console.log(`Listening on ws://127.0.0.1:${http.address().port}`));
