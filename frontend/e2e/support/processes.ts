import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

async function end(child?: ChildProcess) {
  if (!child || child.exitCode !== null || child.signalCode !== null) return;
  child.kill();
  await once(child, "exit");
}

/** A program that prints its address as its first line, and serves until it is stopped. */
export class Served {
  private child?: ChildProcess;

  start(program: string, args: string[], env = process.env): Promise<string> {
    const child = spawn(program, args, { env, stdio: ["ignore", "pipe", "pipe"] });
    this.child = child;
    let errors = "";
    child.stderr.on("data", (text) => {
      errors += text;
    });
    return new Promise((resolve, reject) => {
      createInterface(child.stdout).once("line", resolve);
      child.once("error", reject);
      child.once("close", (code) => reject(new Error(`${program} ended with ${code}: ${errors}`)));
    });
  }

  stop() {
    return end(this.child);
  }
}
