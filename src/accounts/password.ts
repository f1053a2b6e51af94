import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import { z } from "zod";

export const MIN_PASSWORD = 8;
const MAX_PASSWORD = 1024;
const KEY_BYTES = 32;

/** N, r and p: 32 MiB. Stored with each hash, so that they can rise later. */
const COST = [2 ** 15, 8, 3];

export const newPasswordSchema = z
  .string("Choose a password.")
  .min(MIN_PASSWORD, `Use ${MIN_PASSWORD} characters or more.`)
  .max(MAX_PASSWORD, `Use ${MAX_PASSWORD} characters at most.`);

function derive(password: string, salt: string, [N, r, p]: number[]): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = { N, r, p, maxmem: 256 * 1024 * 1024 };
    // Keyboards differ in how they compose an accent.
    scrypt(password.normalize("NFKC"), salt, KEY_BYTES, options, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString("hex");
  const key = await derive(password, salt, COST);
  return ["scrypt", COST.join(","), salt, key.toString("hex")].join("$");
}

export async function passwordMatches(password: string, stored: string): Promise<boolean> {
  const [, cost, salt, key] = stored.split("$");
  if (!cost || !salt || !key) return false;
  // Normalising a run of accents takes quadratic time. Decomposed, a password is at most 4 times as long.
  if (password.length > 4 * MAX_PASSWORD) return false;
  const derived = await derive(password, salt, cost.split(",").map(Number));
  return timingSafeEqual(derived, Buffer.from(key, "hex"));
}
