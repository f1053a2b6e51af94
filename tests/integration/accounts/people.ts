import { createAccount } from "../../../src/accounts/registry.ts";
import { sessionCookies } from "../../../src/accounts/session.ts";
import { callApi } from "../../support/backend.ts";

let pages = 0;

/** Calls the API with these options every time. */
export function client(backend, options = {}) {
  const call = (method, path, json?) => callApi(backend, method, path, { ...options, json });
  return {
    call,
    me: async () => (await call("GET", "/api/me")).body,
    /** Creates a page, and gives the error's code or the outcome. */
    async save(title = `Page ${++pages}`) {
      const json = { text: "Hedges shelter birds through the winter.", baseRevision: null };
      const { body } = await call("PUT", `/api/pages/${encodeURIComponent(title)}`, json);
      return body.error?.code ?? body.status;
    },
  };
}

export async function signedIn(backend, session, ip?) {
  const [{ name, value }] = await sessionCookies(session, backend.secret, backend.db.clock());
  return client(backend, { ip, headers: { cookie: `${name}=${value}` } });
}

/** A stored account with no password, signed in. */
export async function member(backend, name, groups = [], ip?) {
  return signedIn(backend, await createAccount(backend.db, { name, groups }), ip);
}
