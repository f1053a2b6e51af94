/** Addresses of the site's `logo` and `styleSheet` options. A build replaces this file. */
export const logo: string | null = null;
export const styleSheet: string | null = null;
