import { z } from "zod";

export const accountsSchema = z.strictObject({});
