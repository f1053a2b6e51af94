import { afterAll, beforeEach, describe, expect, test } from "vitest";
import { changeEmail, confirmEmail } from "../../../src/web/forms/account/email.ts";
import { canSendMail } from "../../../src/accounts/mail.ts";
import {
  changePassword,
  requestReset,
  resetPassword,
} from "../../../src/web/forms/account/passwords.ts";
import { signIn, signInAsOwner } from "../../../src/web/forms/account/sign-in.ts";
import { setUpAdmin, signUp } from "../../../src/web/forms/account/sign-up.ts";
import { readAccount } from "../../../src/accounts/account.ts";
import { createAccount } from "../../../src/accounts/registry.ts";
import { HOUR } from "../../../src/core/clock.ts";
import { PASSWORD } from "../../support/accounts.ts";
import { ADMIN_TOKEN, testBackend, visitAs } from "../../support/backend.ts";
import { startSmtp } from "../../support/smtp.ts";
import { client, signedIn } from "./people.ts";

const SITE = new URL("http://wiki.test/");
const ADA = { name: "Ada", password: PASSWORD };
const NEW_PASSWORD = "quite another password";

const smtp = await startSmtp();
afterAll(() => smtp.close());
beforeEach(() => void smtp.messages.splice(0));

async function wiki(options = {}) {
  let now = Date.now();
  const backend = await testBackend({ variables: smtp.variables, clock: () => now, ...options });
  return {
    backend,
    stranger: await visitAs(backend, "anonymous"),
    ada: await visitAs(backend, "newbie", { name: "Ada" }),
    owner: client(backend, { admin: true }),
    pass: (time) => (now += time),
    lastToken: async () => {
      await backend.settled();
      return smtp.messages.at(-1).link.searchParams.get("token");
    },
  };
}

describe("signing up and in", () => {
  test("works under any case of the name, with only a salted scrypt hash stored", async () => {
    const { backend, stranger } = await wiki();
    await signUp(stranger, ADA, SITE);
    expect(await signIn(stranger, { ...ADA, name: " ada " })).toMatchObject({ name: "Ada" });
    const wrong = await signIn(stranger, { ...ADA, password: NEW_PASSWORD });
    expect(wrong.code).toBe("unauthenticated");
    expect(await signIn(stranger, { ...ADA, name: "Nobody" })).toEqual(wrong);
    expect((await readAccount(backend.db, "Ada")).passwordHash).toMatch(
      /^scrypt\$[\d,]+(\$\w+){2}$/,
    );
  });

  test("under look-alike names at once makes one account", async () => {
    const { backend } = await wiki();
    const names = ["Alice", "alice", "Аlice", "A1ice", "Ali-ce"];
    const results = await Promise.all(names.map((name) => createAccount(backend.db, { name })));
    expect(results.filter(({ status }) => status !== "refused")).toHaveLength(1);
  });

  test("is limited by address, and mistakes in the form cost nothing", async () => {
    const { stranger } = await wiki({
      settings: { throttle: { limits: { signup: { ip: [2, 60] } } } },
    });
    const attempt = async (more) => (await signUp(stranger, { ...ADA, ...more }, SITE)).code;
    expect(await attempt({})).toBeUndefined();
    for (const mistake of [{}, { name: "B", password: "short" }, { name: "B", email: "no" }]) {
      expect(await attempt(mistake)).toBe("invalid-request");
    }
    expect(await attempt({ name: "Grace" })).toBeUndefined();
    expect(await attempt({ name: "Hedy" })).toBe("rate-limited");
  });

  test("is refused from a blocked address", async () => {
    const { stranger, owner } = await wiki();
    await owner.call("POST", "/api/admin/blocks", { target: stranger.editor.name });
    expect((await signUp(stranger, ADA, SITE)).code).toBe("blocked");
  });

  test("can be shut to everyone but the holder of the admin token", async () => {
    const limits = { login: { ip: [0, 60] }, signup: { ip: [0, 60] } };
    const { stranger } = await wiki({
      settings: { accounts: { signUp: false }, throttle: { limits } },
    });
    expect((await signUp(stranger, ADA, SITE)).code).toBe("forbidden");
    expect((await signIn(stranger, ADA)).code).toBe("rate-limited");
    expect((await signInAsOwner(stranger, "wrong")).code).toBe("unauthenticated");
    expect((await setUpAdmin(stranger, { ...ADA, token: "wrong" })).code).toBe("unauthenticated");
    expect((await signInAsOwner(stranger, ADMIN_TOKEN)).name).toBe("Owner");
    expect((await setUpAdmin(stranger, { ...ADA, token: ADMIN_TOKEN })).groups).toEqual(["admin"]);
  });
});

describe("email", () => {
  test("is checked against the lists at sign-up and on change", async () => {
    const files = {
      "lists/email-blacklist.txt": "spam\\.example\n",
      "lists/email-whitelist.txt": "good\\.spam\\.example\n",
    };
    const { stranger, ada } = await wiki({ files });
    const listed = { ...ADA, email: "ada@spam.example" };
    expect((await signUp(stranger, listed, SITE)).fields).toHaveProperty("email");
    await signUp(stranger, { ...ADA, email: "ada@good.spam.example" }, SITE);
    expect((await changeEmail(ada, listed, SITE)).fields).toHaveProperty("email");
  });

  test("is confirmed by its own link only, and shown only to admins", async () => {
    const { backend, stranger, ada, owner, lastToken } = await wiki();
    await signUp(stranger, { ...ADA, email: "old@example.org" }, SITE);
    const oldToken = await lastToken();
    const email = "new@example.org";
    expect((await changeEmail(ada, { email, password: "x" }, SITE)).fields).toHaveProperty(
      "password",
    );
    await changeEmail(ada, { ...ADA, email }, SITE);
    expect((await confirmEmail(stranger, oldToken)).code).toBe("invalid-request");
    expect((await confirmEmail(stranger, await lastToken())).emailConfirmed).toBe(true);
    expect(smtp.messages.map(({ to }) => to)).toEqual([["old@example.org"], [email]]);

    const mod = await signedIn(
      backend,
      await createAccount(backend.db, { name: "Mod", groups: ["moderator"] }),
    );
    const search = async (editor, query) =>
      (await editor.call("GET", `/api/admin/people?query=${query}`)).body.people;
    expect(await search(owner, email)).toMatchObject([{ name: "Ada", email }]);
    expect(await search(owner, "old@example.org")).toEqual([]);
    expect(await search(mod, email)).toEqual([]);
    expect(await search(mod, "ada")).toMatchObject([{ email: null }]);
  });

  test("is not sent beyond loopback by an offline wiki", async () => {
    const variables = { ...smtp.variables, HEDGEROW_SMTP_URL: "smtp://mail.example.org" };
    expect(canSendMail((await wiki({ variables })).backend)).toBe(false);
  });
});

describe("a new password", () => {
  test("needs the current one, and ends other sessions", async () => {
    const { backend, stranger, ada } = await wiki();
    const elsewhere = await signedIn(backend, await signUp(stranger, ADA, SITE));
    const change = (current) => changePassword(ada, { current, replacement: NEW_PASSWORD });
    expect((await change("wrong")).fields).toHaveProperty("current");
    const here = await signedIn(backend, await change(PASSWORD));
    expect((await here.me()).name).toBe("Ada");
    expect(await elsewhere.save()).toBe("unauthenticated");
  });

  test("comes by one mailed link that works once, within an hour", async () => {
    const { backend, stranger, lastToken, pass } = await wiki();
    await signUp(stranger, { ...ADA, email: "ada@example.org" }, SITE);
    await backend.settled();
    for (const name of ["ADA@example.org", "ada", "nobody@example.org"]) {
      expect(await requestReset(stranger, { name }, SITE)).toBeNull();
    }
    const token = await lastToken();
    expect(smtp.messages.map(({ link }) => link.pathname)).toEqual([
      "/confirm-email",
      "/reset-password",
    ]);
    const reset = () => resetPassword(stranger, { token, password: NEW_PASSWORD });
    pass(HOUR);
    expect((await reset()).code).toBe("invalid-request");
    pass(-1);
    expect((await Promise.all([reset(), reset()])).filter(({ stamp }) => stamp)).toHaveLength(1);
    expect((await signIn(stranger, { name: "Ada", password: NEW_PASSWORD })).name).toBe("Ada");
  });

  test("cannot be set by a link from before a promotion", async () => {
    const { stranger, owner } = await wiki();
    const { link } = (await owner.call("POST", "/api/admin/people", { name: "Ada" })).body;
    await owner.call("PUT", "/api/admin/people/Ada/groups", { groups: ["admin"] });
    const token = new URL(link).searchParams.get("token");
    expect((await resetPassword(stranger, { token, password: PASSWORD })).code).toBe(
      "invalid-request",
    );
  });
});
