import { expect, test } from "vitest";
import { DAY } from "../../../src/core/clock.ts";
import { block, listBlocks, unblock } from "../../../src/moderation/people/blocking.ts";
import { listKeyNames, readKey } from "../../../src/storage/stored-keys.ts";
import { callApi, visitAs } from "../../support/backend.ts";
import { setUp, UNSCORED } from "./set-up.ts";

const [EARLIER, LAST] = ["198.51.100.8", "203.0.113.77"];

async function afterEdits() {
  const time = { now: Date.now() };
  const { wiki, moderator, edit } = await setUp(UNSCORED, { clock: () => time.now });
  const add = async (visit) => {
    const outcome = await edit(visit, (text) => `${text}More.\n`);
    await wiki.settled();
    return outcome.code ?? outcome.status;
  };
  for (const name of ["Mallory", "Trudy"]) {
    await callApi(wiki, "POST", "/api/admin/people", { admin: true, json: { name } });
    for (const address of [EARLIER, LAST])
      await add(await visitAs(wiki, "newbie", { name, address }));
  }
  const editFrom = async (address, group = "anonymous") =>
    add(await visitAs(wiki, group, { address }));
  return { wiki, moderator, time, editFrom };
}

test("an account's last address is blocked for a day, and is stored and shown nowhere", async () => {
  const { wiki, moderator, time, editFrom } = await afterEdits();
  expect(await block(moderator, { target: "Mallory" })).toMatchObject({ autoblock: true });
  expect(await editFrom(LAST)).toBe("blocked");
  expect(await editFrom(LAST, "newbie")).toBe("blocked");
  expect(await editFrom(EARLIER)).toBe("saved");
  expect(await editFrom(LAST, "trusted")).toBe("saved");
  expect((await listBlocks(moderator)).blocks).toMatchObject([{ target: "Mallory" }]);

  const lasting = (await listKeyNames(wiki.db)).filter((name) => !name.startsWith("limit:"));
  const stored = await Promise.all(lasting.map((name) => readKey(wiki.db, name)));
  expect(JSON.stringify(stored)).not.toContain(LAST);
  time.now += DAY + 1;
  expect(await editFrom(LAST)).toBe("saved");
});

test("the address is free once no account's block covers it", async () => {
  const { moderator, editFrom } = await afterEdits();
  await block(moderator, { target: "Mallory", autoblock: false });
  expect(await editFrom(LAST)).toBe("saved");
  await block(moderator, { target: "Mallory" });
  await block(moderator, { target: "Trudy" });
  await unblock(moderator, { target: "Trudy" });
  expect(await editFrom(LAST)).toBe("blocked");
  await unblock(moderator, { target: "Mallory" });
  expect(await editFrom(LAST)).toBe("saved");
});
