export default async () => undefined;

export const config = { schedule: "@hourly" };
