// XML 1.0 cannot hold these even as references, and one of them would break the whole document.
const UNWRITABLE = /[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g;

export function escapeXml(text: string): string {
  return text
    .toWellFormed()
    .replace(UNWRITABLE, "")
    .replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function xmlResponse(type: string, lines: string[]): Response {
  const body = ['<?xml version="1.0" encoding="utf-8"?>', ...lines, ""].join("\n");
  return new Response(body, { headers: { "content-type": `${type}; charset=utf-8` } });
}
