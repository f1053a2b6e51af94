import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { Parser } from "htmlparser2";
import { fileFault } from "../../file-fault.ts";
import { ImportStopped } from "./source.ts";

/** Called as each element closes. `path` is such as `page/revision/id`, and is empty for the root. */
export type OnElement = (path: string, text: string, attributes: Record<string, string>) => void;

const OTHER_ARCHIVES = /^(?:425a68|377abcaf|504b0304|fd377a58|28b52ffd)/;

async function firstBytes(file: string): Promise<string> {
  await using handle = await open(file);
  return (await handle.read(Buffer.alloc(4), 0, 4, 0)).buffer.toString("hex");
}

async function stream(file: string, onElement: OnElement): Promise<void> {
  const start = await firstBytes(file);
  if (OTHER_ARCHIVES.test(start)) {
    throw new ImportStopped(`unpack ${file} first: a dump is read as plain XML or gzip`);
  }
  const notADump = new ImportStopped(`${file} is not a MediaWiki XML dump`);
  const path: string[] = [];
  let [text, attributes, state] = ["", {}, "before"];
  const parser = new Parser(
    {
      onopentag(name, given) {
        if (state === "before" && name !== "mediawiki") throw notADump;
        state = "inside";
        path.push(name);
        [text, attributes] = ["", given];
        if (path.length === 1) onElement("", "", given);
      },
      ontext: (piece) => void (text += piece),
      onclosetag() {
        // XML reads every kind of line end as a line feed.
        text = text.replace(/\r\n?/g, "\n");
        // A copy, since a slice would keep the whole chunk that it was cut from in memory.
        if (path.length > 1) onElement(path.slice(1).join("/"), structuredClone(text), attributes);
        path.pop();
        text = "";
        if (path.length === 0) state = "after";
      },
    },
    { xmlMode: true },
  );
  const decoder = new TextDecoder({ fffe: "utf-16le", feff: "utf-16be" }[start.slice(0, 4)]);
  const parse = async (chunks: AsyncIterable<Uint8Array>): Promise<void> => {
    for await (const chunk of chunks) parser.write(decoder.decode(chunk, { stream: true }));
  };
  if (start.startsWith("1f8b")) await pipeline(createReadStream(file), createGunzip(), parse);
  else await parse(createReadStream(file));
  if (state === "before") throw notADump;
  if (state === "inside") throw new ImportStopped(`${file} is cut short; export it again`);
}

/** Streams an XML dump, plain or gzipped, so that one of any size can be read. */
export async function readDump(file: string, onElement: OnElement): Promise<void> {
  try {
    await stream(file, onElement);
  } catch (error) {
    if (error instanceof ImportStopped) throw error;
    throw new ImportStopped(`cannot read ${file}: ${fileFault(error)}`);
  }
}
