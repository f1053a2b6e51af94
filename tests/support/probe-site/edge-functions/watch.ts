export default async (request, context) => {
  const query = new URL(request.url).searchParams;
  if (query.has("edge-throw")) throw new Error("the edge threw");
  if (query.has("edge-refuse")) return new Response("no", { status: 418 });
  if (query.has("edge-pass")) return undefined;
  const response = await context.next();
  const seen = {
    runtime: navigator.userAgent,
    ip: context.ip,
    url: request.url,
    encoding: request.headers.get("accept-encoding"),
  };
  response.headers.set("x-edge-saw", JSON.stringify(seen));
  return response;
};

export const config = { path: "/*", excludedPath: "/open/*", onError: "bypass" };
