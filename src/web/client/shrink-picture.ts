import { LIMITS } from "../../core/limits.ts";

/** The longer side in pixels, tried in turn. The first still fills any screen. */
const SIDES = [2560, 1920, 1280, 800];
const QUALITY = 0.85;

function draw(picture: ImageBitmap, side: number, type: string): Promise<Blob | null> {
  const scale = Math.min(side / Math.max(picture.width, picture.height), 1);
  const canvas = document.createElement("canvas");
  canvas.width = Math.ceil(picture.width * scale);
  canvas.height = Math.ceil(picture.height * scale);
  const context = canvas.getContext("2d");
  if (!context) return Promise.resolve(null);
  context.imageSmoothingQuality = "high";
  context.drawImage(picture, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve, type, QUALITY));
}

/**
 * A smaller copy of a picture that is too large to upload, the right way up; otherwise the file
 * itself. The name stays, and the wiki mends its ending. A GIF would lose its animation.
 */
export async function shrinkPicture(file: File): Promise<File> {
  if (file.size <= LIMITS.uploadBytes || file.type === "image/gif") return file;
  const picture = await createImageBitmap(file).catch(() => null);
  if (!picture) return file;
  // JPEG has no transparency. A browser that cannot write WebP gives PNG.
  const type = /png|webp|avif/.test(file.type) ? "image/webp" : "image/jpeg";
  try {
    for (const side of SIDES) {
      const smaller = await draw(picture, side, type);
      if (smaller && smaller.size <= LIMITS.uploadBytes) {
        return new File([smaller], file.name, { type: smaller.type });
      }
    }
    return file;
  } finally {
    picture.close();
  }
}
