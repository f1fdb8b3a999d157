// A thread of `Workers`. It opens the register for itself, says that it is ready, and answers each batch in turn.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { BblocksError } from "../../diagnostics/diagnostic.js";
import type { RecordText } from "../../records/record-text.js";
import { openRegister } from "../../register/open-register.js";
import { checkBatch } from "./check-batch.js";
import { RecordChecker } from "./record-checker.js";
import type { WorkerSetup } from "./workers.js";

const port = parentPort as MessagePort;
const setup = workerData as WorkerSetup;

try {
  const checker = await RecordChecker.open(openRegister(setup), setup);
  let last: Promise<void> = Promise.resolve();
  port.on("message", (batch: RecordText[]) => {
    last = last.then(async () => port.postMessage(await checkBatch(batch, checker, setup.each)));
  });
  port.postMessage("ready");
} catch (thrown) {
  // The first thread could open the register, so it goes on without this one.
  if (!(thrown instanceof BblocksError)) throw thrown;
}
