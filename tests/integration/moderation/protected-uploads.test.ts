import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { deleteUpload, uploadFile } from "../../../src/editing/operations/upload-file.ts";
import { callApi, visitAs } from "../../support/backend.ts";
import { setUp, UNSCORED } from "./set-up.ts";

const PNG = readFileSync("docs/images/lists.png").subarray(0, 200);

test("a protected upload cannot be replaced or deleted, under any name that finds it", async () => {
  const { wiki, moderator } = await setUp(UNSCORED);
  await uploadFile(moderator, { name: "seal.png", bytes: PNG });
  const json = { title: "files/seal.png", group: "admin" };
  await callApi(wiki, "PUT", "/api/admin/protections", { admin: true, json });
  const member = await visitAs(wiki, "autoconfirmed");
  const replacement = { bytes: PNG.subarray(0, 150), replace: true };
  for (const name of ["seal.png", "SEAL.png", "seal.jpg"])
    expect(await uploadFile(member, { name, ...replacement })).toMatchObject({ code: "protected" });
  expect(await deleteUpload(moderator, "Seal.png")).toMatchObject({ code: "protected" });
  const admin = await visitAs(wiki, "admin");
  expect(await uploadFile(admin, { name: "seal.png", ...replacement })).toMatchObject({
    status: "saved",
  });
});
