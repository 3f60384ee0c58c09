import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";

export const PAGE_SIZE = 500;

export const parts = (count: number, from = 1) =>
  Array.from({ length: count }, (_, index) => ({ id: from + index, name: `Part ${from + index}` }));

/** A JSON API on loopback that serves `rows` at any path, paged by a Link header. */
export class Source {
  rows: object[] = [];
  /** Answers every request instead, while set. */
  answer?: (response: ServerResponse) => void;
  /** The page numbers asked for so far. */
  asked: number[] = [];
  origin = "";
  private lastAllowed = Number.POSITIVE_INFINITY;
  private held: (() => void)[] = [];

  private server = createServer(async (request, response) => {
    if (this.answer) return this.answer(response);
    const url = new URL(request.url ?? "", this.origin);
    const page = Number(url.searchParams.get("page") ?? 1);
    this.asked.push(page);
    while (page > this.lastAllowed) await new Promise<void>((resolve) => this.held.push(resolve));
    response.setHeader("Content-Type", "application/json");
    response.setHeader("X-Total-Count", this.rows.length);
    if (page * PAGE_SIZE < this.rows.length) {
      response.setHeader("Link", `<${this.origin}${url.pathname}?page=${page + 1}>; rel="next"`);
    }
    response.end(JSON.stringify(this.rows.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE)));
  });

  get url() {
    return `${this.origin}/parts`;
  }

  /** Keeps requests for later pages waiting. */
  allowUpTo(page: number) {
    this.lastAllowed = page;
    for (const release of this.held.splice(0)) release();
  }

  answerWith(status: number, type: string, body: string) {
    this.answer = (response) => response.writeHead(status, { "Content-Type": type }).end(body);
  }

  /** It comes back on the same port after a stop. */
  async start() {
    const port = this.origin ? Number(new URL(this.origin).port) : 0;
    await once(this.server.listen(port, "127.0.0.1"), "listening");
    this.origin = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  stop() {
    this.server.close();
    this.server.closeAllConnections();
  }
}
