import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { api } from "../../../src/web/api/app.ts";

const ROOT = join(import.meta.dirname, "../../..");

export interface Route {
  /** `ALL` for a function that reads the method itself. */
  method: string;
  /** With `:name` for one segment and `*` for the rest. */
  pattern: string;
}

function pageRoutes(): Route[] {
  const folder = join(ROOT, "src/web/pages");
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) =>
    /\.(astro|ts)$/.test(file),
  );
  return files.flatMap((file) => {
    const path = `/${file}`.replace(/(\/index)?\.\w+$/, "") || "/";
    const pattern = path.replace(/\[\.\.\.\w+]/, "*").replace(/\[(\w+)]/g, ":$1");
    const source = readFileSync(join(folder, file), "utf8");
    const exported = source.matchAll(
      /export (?:const|async function|function) (GET|POST|PUT|PATCH|DELETE|ALL)\b/g,
    );
    const methods = file.endsWith(".astro") ? ["GET"] : [...exported].map(([, method]) => method);
    return methods.map((method) => ({ method, pattern }));
  });
}

function apiRoutes(): Route[] {
  const handlers = api.routes.filter(({ method, path }) => method !== "ALL" || !path.endsWith("*"));
  return handlers.map(({ method, path }) => ({ method, pattern: path }));
}

async function functionRoutes(): Promise<Route[]> {
  const folder = join(ROOT, "netlify/functions");
  const others = readdirSync(folder).filter((file) => file !== "api.ts");
  const modules = await Promise.all(others.map((file) => import(join(folder, file))));
  return modules
    .flatMap(({ config }) => config.path ?? [])
    .map((pattern) => ({ method: "ALL", pattern }));
}

export const ROUTES = [...pageRoutes(), ...apiRoutes(), ...(await functionRoutes())];

/** The route that would serve a request: of those that match, the one with the most fixed text. */
export function routeFor(method: string, url: string): Route | undefined {
  const fixedText = ({ pattern }: Route) => pattern.replace(/:\w+|\*/g, "").length;
  return ROUTES.filter((route) => {
    const source = route.pattern.replace(/:\w+/g, "[^/]+").replace("*", ".*");
    const isPage = !route.pattern.startsWith("/api");
    // An Astro page answers its own form.
    const takes = [method, "ALL"].includes(route.method) || (isPage && method === "POST");
    return takes && new RegExp(`^${source}$`).test(url.split("?")[0]);
  }).sort(
    (a, b) =>
      fixedText(b) - fixedText(a) || Number(b.method === method) - Number(a.method === method),
  )[0];
}
