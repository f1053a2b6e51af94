/** The styles and icon that a page carries itself: a request for each would cost more than the bytes. */
import { createHash } from "node:crypto";
import icon from "./public/favicon.svg?raw";
import styles from "./styles/reading.css?inline";
import stylesUrl from "./styles/reading.css?url";

/** The comment tells a browser's inspector which file these rules are. */
export const READING_STYLES = `${styles}/*# sourceURL=${stylesUrl} */`;

/** Lets these styles, and no others, through the Content-Security-Policy. */
export const READING_STYLES_SOURCE = `'sha256-${createHash("sha256").update(READING_STYLES).digest("base64")}'`;

export const INLINE_ICON = `data:image/svg+xml,${encodeURIComponent(icon.replace(/>\s+/g, ">"))}`;
