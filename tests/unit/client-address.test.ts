import { expect, test } from "vitest";
import { clientAddress } from "../../src/core/client-address.ts";

const PROXY = "198.51.100.7";
const TRUSTED = { HEDGEROW_TRUSTED_PROXIES: "198.51.100.0/24, 2001:db8:1::/48" };
const addressOf = (peer, headers, variables = TRUSTED) =>
  clientAddress(peer, new Headers(headers), (name) => variables[name]);

test("a header is believed only from a proxy that the owner named", () => {
  const headers = { "x-forwarded-for": "192.0.2.1" };
  expect(addressOf(PROXY, headers)).toBe("192.0.2.1");
  expect(addressOf(PROXY, headers, {})).toBe(PROXY);
  expect(addressOf("203.0.113.9", headers)).toBe("203.0.113.9");
});

test.each([
  ["10.0.0.1, 192.0.2.1", "192.0.2.1"],
  ["192.0.2.1, 2001:db8:1::5", "192.0.2.1"],
  [`10.0.0.1, 192.0.2.1, ${PROXY}, 100.64.0.9`, "192.0.2.1"],
  [`10.0.0.1, ${PROXY}, 192.0.2.1, ${PROXY}`, "192.0.2.1"],
  ["192.0.2.1:5120", "192.0.2.1"],
  ["[2001:db8:2::1]:443", "2001:db8:2::1"],
  ["2001:db8:2::1", "2001:db8:2::1"],
  ["192.0.2.1, unknown", PROXY],
  ["192.0.2.0/24", PROXY],
  ["", PROXY],
])("the client in %j is %s", (value, client) => {
  expect(addressOf(PROXY, { "x-forwarded-for": value })).toBe(client);
});

test("a named header replaces X-Forwarded-For", () => {
  const headers = { "cf-connecting-ip": "192.0.2.1", "x-forwarded-for": "10.0.0.1" };
  const variables = { ...TRUSTED, HEDGEROW_PROXY_HEADER: "CF-Connecting-IP" };
  expect(addressOf(PROXY, headers, variables)).toBe("192.0.2.1");
});
