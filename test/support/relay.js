import { once } from "node:events";
import { connect, createServer } from "node:net";

/**
 * A TCP relay between two loopback ports, which a test can stop and start, or have lose a reply.
 * moto forgets its objects when it stops, so an outage of S3 is this relay stopping.
 */
export async function startRelay(port, targetPort) {
  const sockets = new Set();
  let isDoomed = () => false;
  const server = createServer((client) => {
    const target = connect(targetPort, "127.0.0.1");
    const cut = () => [client, target].map((socket) => socket.destroy());
    let losesReply = false;
    for (const socket of [client, target])
      sockets.add(socket.on("error", cut).on("close", () => sockets.delete(socket)));
    client.on("data", (data) => {
      losesReply ||= isDoomed(data);
    });
    client.pipe(target);
    target.on("data", (data) => (losesReply ? cut() : client.write(data))).on("end", () => client.end());
  });
  const relay = {
    port,
    start: () => once(server.listen(relay.port, "127.0.0.1"), "listening"),
    async stop() {
      const closed = new Promise((resolve) => server.close(resolve));
      for (const socket of sockets) socket.destroy();
      await closed;
    },
    /** The next request that matches reaches the server, but its reply is lost. Resolves when it has been seen. */
    loseReplyTo(pattern) {
      return new Promise((resolve) => {
        isDoomed = (data) => {
          if (!pattern.test(data.toString("latin1"))) return false;
          isDoomed = () => false;
          resolve();
          return true;
        };
      });
    },
  };
  await relay.start();
  relay.port = server.address().port;
  return relay;
}
