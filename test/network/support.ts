import { createServer, request as send } from "node:http";
import { connect } from "node:net";
import { onTestFinished } from "vitest";
import { startServer } from "../support/http.js";

/** Routes are texts to serve, values to serve as JSON, or handlers. They may be changed while it runs. */
export async function serve(routes) {
  const server = await startServer((request, response) => {
    const route = routes[request.url];
    if (typeof route === "function") route(request, response);
    else
      response
        .writeHead(route === undefined ? 404 : 200)
        .end(typeof route === "object" ? JSON.stringify(route) : route);
  });
  onTestFinished(server.close);
  return server;
}

export const answering =
  (status, headers = {}, body = "") =>
  (_, response) =>
    response.writeHead(status, headers).end(body);

/** A forward proxy that takes every host name to be loopback. With `secret`, it wants that name and password. */
export async function startProxy(secret) {
  const seen = [];
  const sockets = new Set();
  const admits = ({ method, url, headers }) => {
    seen.push(`${method} ${url}`);
    return !secret || headers["proxy-authorization"] === `Basic ${btoa(secret)}`;
  };
  const proxy = createServer((request, response) => {
    if (!admits(request)) return void response.writeHead(407).end("Who are you?");
    const { port, pathname, search } = new URL(request.url);
    const { "proxy-authorization": _, ...headers } = request.headers;
    const onward = send({ host: "127.0.0.1", port, path: pathname + search, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    onward.on("error", () => response.destroy()).end();
  });
  proxy.on("connection", (socket) => sockets.add(socket));
  proxy.on("connect", (request, client) => {
    if (!admits(request)) return void client.end("HTTP/1.1 407 Proxy Authentication Required\r\n\r\n");
    const server = connect(Number(request.url.split(":")[1]), "127.0.0.1", () => {
      client.write("HTTP/1.1 200 Connection Established\r\n\r\n");
      server.pipe(client).pipe(server);
    });
    for (const socket of [server, client]) sockets.add(socket.on("error", () => socket.destroy()));
  });
  await new Promise((resolve) => proxy.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    proxy.close();
  });
  return { address: `127.0.0.1:${proxy.address().port}`, seen };
}

export const faultsOf = (promise) =>
  promise.then(
    () => [],
    (thrown) => thrown.diagnostics ?? Promise.reject(thrown),
  );
