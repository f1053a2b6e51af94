import { Hono } from "hono";
import { setCookies } from "../../../accounts/cookies.ts";
import { isBlocked } from "../../../accounts/rights.ts";
import { SIGNED_OUT_COOKIES } from "../../../accounts/session.ts";
import { reply, type ApiEnv } from "../context.ts";

export const accountRoutes = new Hono<ApiEnv>().get("/api/me", (c) => {
  const { editor } = c.var.visit;
  const { kind, name, groups, rights } = editor;
  const response = reply({ kind, name, groups, rights, blocked: isBlocked(editor) });
  // The session has ended, so pages should stop asking.
  if (kind === "anonymous" && c.req.header("cookie")) {
    setCookies(response.headers, new URL(c.req.url), SIGNED_OUT_COOKIES);
  }
  return response;
});
