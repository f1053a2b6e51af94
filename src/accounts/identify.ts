import { canonicalAddress } from "../core/address.ts";
import type { Editor, Group } from "../core/editor.ts";
import { refuse, type Refusal } from "../core/refusal.ts";
import type { Settings } from "../settings/schema.ts";
import type { Backend } from "../storage/backend.ts";
import { readAccount, type Account } from "./account.ts";
import { acceptsToken, nameInToken } from "./api-token.ts";
import { fieldOf } from "./block-target.ts";
import { blockRefusal, findBlocks } from "./blocks.ts";
import { onlyReads } from "./cross-site.ts";
import { groupsOf, rightsOf } from "./groups.ts";
import { isAdminToken, ownerSession } from "./owner.ts";
import { pseudonymOf } from "./pseudonym.ts";
import type { BlockedEditor } from "./rights.ts";
import { OWNER_NAME, readSession, type Session } from "./session.ts";

interface Caller {
  backend: Backend;
  settings: Settings;
  address: string;
}

const BAD_TOKEN = refuse("unauthenticated", "That token is wrong or has been revoked.");
const SESSION_ENDED = refuse(
  "unauthenticated",
  "You have been signed out, so nothing was changed. In another tab, sign in again or open /logout to go on anonymously. Then send this again.",
);

function editorIn(caller: Caller, kind: Editor["kind"], name: string, groups: Group[]): Editor {
  const rights = rightsOf(caller.settings.accounts, groups);
  return { kind, name, address: canonicalAddress(caller.address), groups, rights };
}

export async function anonymousEditor(caller: Caller): Promise<Editor> {
  const pseudonym = await pseudonymOf(caller.backend.secret, caller.address);
  return editorIn(caller, "anonymous", pseudonym, ["anonymous"]);
}

function ownerEditor(caller: Caller): Editor {
  return editorIn(caller, "owner", OWNER_NAME, ["autoconfirmed", "admin"]);
}

/** Read afresh on each request, so that a block or a lost group counts at once. */
async function accountEditor(
  caller: Caller,
  name: string,
  accepts: (account: Account) => boolean | Promise<boolean>,
): Promise<Editor | BlockedEditor | null> {
  const { db } = caller.backend;
  const [account, [block]] = await Promise.all([
    readAccount(db, name),
    findBlocks(db, [fieldOf(name)]),
  ]);
  if (!account || !(await accepts(account))) return null;
  const groups = groupsOf(caller.settings.accounts, account, db.clock());
  const editor = editorIn(caller, "account", account.name, groups);
  return block ? { ...editor, rights: [], refusal: blockRefusal(block) } : editor;
}

async function byToken(caller: Caller, token: string): Promise<Editor | null> {
  if (await isAdminToken(caller.backend, token)) return ownerEditor(caller);
  const name = await nameInToken(caller.backend.secret, token);
  return name ? accountEditor(caller, name, (account) => acceptsToken(account, token)) : null;
}

async function bySession(caller: Caller, { name, stamp }: Session): Promise<Editor | null> {
  if (name !== OWNER_NAME) {
    return accountEditor(caller, name, (account) => account.stamp === stamp && !account.disabled);
  }
  return stamp === (await ownerSession(caller.backend)).stamp ? ownerEditor(caller) : null;
}

/** One Redis round trip for an account, none for the owner or an anonymous editor. */
export async function identify(
  backend: Backend,
  settings: Settings,
  request: Request,
  address: string,
): Promise<Editor | Refusal> {
  const caller = { backend, settings, address };
  // Other schemes belong to whatever stands in front of the wiki, such as a site password.
  const bearer = /^bearer\b(.*)$/i.exec(request.headers.get("authorization") ?? "");
  if (bearer) return (await byToken(caller, (bearer[1] ?? "").trim())) ?? BAD_TOKEN;

  const cookies = request.headers.get("cookie");
  const session = await readSession(cookies, backend.secret, backend.db.clock());
  const editor = session && (await bySession(caller, session));
  if (editor) return editor;
  // Someone who believes they are signed in must not have their edit saved under a pseudonym.
  return session && !onlyReads(request) ? SESSION_ENDED : anonymousEditor(caller);
}
