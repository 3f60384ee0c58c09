import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect } from "@playwright/test";
import { Served } from "./processes";

/** The SharePoint simulator, serving its sample site. */
export class Farm {
  site = "";
  private served = new Served();

  async start(scratch: string) {
    // Stopping `go run` would leave the program that it started running.
    const program = join(scratch, "farm.exe");
    const cwd = join(import.meta.dirname, "../../..");
    await promisify(execFile)("go", ["build", "-o", program, "./internal/source/sharepoint/simulator/cmd"], { cwd });
    this.site = await this.served.start(program, ["-items", "300"]);
  }

  async control(action: string, cells?: object) {
    const address = new URL(`/_control/${action}`, this.site);
    const response = await fetch(address, { method: "POST", body: JSON.stringify(cells) });
    expect(response.status).toBe(200);
  }

  stop() {
    return this.served.stop();
  }
}
