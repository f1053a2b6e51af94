/** The least that any edge function with a store costs: Deno sets up its HTTP client on first use. */
export default async function handle(_request, context) {
  const reply = await fetch(Netlify.env.get("UPSTASH_REDIS_REST_URL"), { method: "POST" });
  await reply.text();
  return context.next();
}
