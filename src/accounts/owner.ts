import { keyedHash, sameSecret } from "../core/digest.ts";
import type { Backend } from "../storage/backend.ts";
import { OWNER_NAME, type Session } from "./session.ts";

export async function isAdminToken({ adminToken }: Backend, given: string): Promise<boolean> {
  return adminToken !== "" && (await sameSecret(given.trim(), adminToken.trim()));
}

/** The stamp follows the admin token, so changing the token ends every such session. */
export async function ownerSession({ secret, adminToken }: Backend): Promise<Session> {
  return { name: OWNER_NAME, stamp: await keyedHash(secret, `owner:${adminToken}`) };
}
