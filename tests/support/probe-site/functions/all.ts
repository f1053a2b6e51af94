export default async () => new Response("the catch-all");

export const config = { path: "/*", preferStatic: true };
