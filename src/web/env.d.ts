declare namespace App {
  interface Locals {
    netlify: { context: import("@netlify/functions").Context };
    backend: import("../storage/backend.ts").Backend;
    settings: import("../settings/schema.ts").Settings;
    /** Who is asking. A page that the CDN may keep must never call it. */
    visit(): Promise<import("../accounts/visit.ts").Visit | import("../core/refusal.ts").Refusal>;
  }
}
