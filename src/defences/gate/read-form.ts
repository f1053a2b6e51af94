/** The fields of a posted form, or null when it is none or is too long. Uses up the body. */
export async function readForm(request: Request, maxBytes: number): Promise<FormData | null> {
  if (!request.body) return null;
  let bytes = 0;
  const capped = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      bytes += chunk.length;
      if (bytes > maxBytes) controller.error(new RangeError("the form is too long"));
      else controller.enqueue(chunk);
    },
  });
  const headers = { "content-type": request.headers.get("content-type") ?? "" };
  // Without preventCancel, giving up on a clone would wait for its twin to be read.
  const body = request.body.pipeThrough(capped, { preventCancel: true });
  return new Response(body, { headers }).formData().catch(() => null);
}

export function textField(form: FormData | null, name: string): string | undefined {
  const value = form?.getAll(name).at(-1);
  return typeof value === "string" ? value : undefined;
}
