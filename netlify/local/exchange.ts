/** Requests and replies as the stages of the local host pass them: whole, so they can be kept. */
import type { IncomingMessage, ServerResponse } from "node:http";
import { HTTP_STATUS, type RefusalCode } from "../../src/core/refusal.ts";

export interface Call {
  method: string;
  url: URL;
  headers: Headers;
  body: Buffer<ArrayBuffer>;
  ip: string;
}

export interface Answer {
  status: number;
  headers: Headers;
  body: Buffer;
}

export type Stage = (call: Call) => Promise<Answer>;

const HOP_BY_HOP = new Set(["connection", "keep-alive", "transfer-encoding", "upgrade", "expect"]);

export function headersOf(message: IncomingMessage): Headers {
  const headers = new Headers();
  for (const [name, values = []] of Object.entries(message.headersDistinct)) {
    if (!HOP_BY_HOP.has(name)) for (const value of values) headers.append(name, value);
  }
  return headers;
}

export function textAnswer(status: number, text: string): Answer {
  const headers = new Headers({ "content-type": "text/plain; charset=utf-8" });
  return { status, headers, body: Buffer.from(`${text}\n`) };
}

/** In the JSON API's form, so that a script need not know which layer refused it. */
export function refusalAnswer(code: RefusalCode, message: string): Answer {
  return {
    status: HTTP_STATUS[code],
    headers: new Headers({ "content-type": "application/json", "cache-control": "no-store" }),
    body: Buffer.from(JSON.stringify({ error: { code, message } })),
  };
}

export function send(response: ServerResponse, { status, headers, body }: Answer): void {
  response.statusCode = status;
  response.setHeaders(headers);
  if (status !== 204 && status !== 304 && response.req.method !== "HEAD") {
    response.setHeader("content-length", body.length);
  }
  response.end(body);
}
