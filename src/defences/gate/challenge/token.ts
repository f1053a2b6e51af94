import { keyedHash, sameSecret } from "../../../core/digest.ts";

/** A ticket names one challenge, and a turn a wait in its place. Either earns a pass. */
export type TokenKind = "ticket" | "turn" | "pass";

export interface Token {
  id: string;
  expires: number;
}

const SHAPE = /^([\da-f-]{36})\.(\d{1,15})\.[\da-f]{32}$/;

export async function signToken(kind: TokenKind, token: Token, secret: string): Promise<string> {
  const claims = `${token.id}.${token.expires}`;
  return `${claims}.${(await keyedHash(secret, `gate ${kind} ${claims}`)).slice(0, 32)}`;
}

/** Null when the text is forged, of another kind, or out of date. */
export async function readToken(
  kind: TokenKind,
  text: string,
  secret: string,
  now: number,
): Promise<Token | null> {
  const [, id, expires] = SHAPE.exec(text) ?? [];
  if (id === undefined || Number(expires) <= now) return null;
  const token = { id, expires: Number(expires) };
  return (await sameSecret(text, await signToken(kind, token, secret))) ? token : null;
}
