import type { Server } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { BblocksError, error, usageError } from "../diagnostics/diagnostic.js";

function explain({ code, message }: NodeJS.ErrnoException, host: string, port: number): [cause: string, hint: string] {
  const otherPort = "choose another with --port, or any free one with --port 0";
  if (code === "EADDRINUSE") return [`port ${port} on ${host} is already in use`, otherPort];
  if (code === "EACCES") return [`this user may not listen on port ${port}`, otherPort];
  const isHostFault = ["EADDRNOTAVAIL", "ENOTFOUND", "EAI_AGAIN", "EAFNOSUPPORT"].includes(code ?? "");
  const cause = isHostFault ? `"${host}" is no address of this machine` : `cannot listen on ${host}: ${message}`;
  return [cause, "--host takes an address such as 127.0.0.1, or 0.0.0.0 for all"];
}

/** Resolves to the origin at which this machine reaches the server. */
export function listen(server: Server, host: string, port: number): Promise<string> {
  // Node would take an empty host to mean every interface.
  if (host.trim() === "") throw usageError("--host is empty");
  if (!Number.isInteger(port) || port < 0 || port > 65535) {
    throw usageError(`the port should be a whole number from 0 to 65535, not ${port}`);
  }
  return new Promise((resolve, reject) => {
    server.once("error", (thrown) => {
      const [cause, hint] = explain(thrown, host, port);
      reject(new BblocksError(error("listen-failed", cause, { hint })));
    });
    server.listen(port, host.replace(/^\[(.*)\]$/, "$1"), () => {
      const bound = server.address() as AddressInfo;
      const shown = bound.address === "0.0.0.0" ? "127.0.0.1" : bound.address === "::" ? "::1" : bound.address;
      resolve(`http://${isIPv6(shown) ? `[${shown}]` : shown}:${bound.port}`);
    });
  });
}
