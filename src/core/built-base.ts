/** Empty, or a path such as `/community`. A build replaces this file with the `base` option. */
export const BASE_PATH: string = "";
