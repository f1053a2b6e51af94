declare module "turndown" {
  export interface Rule {
    filter: (element: HTMLElement) => boolean;
    replacement: (content: string, element: HTMLElement) => string;
  }

  export default class Turndown {
    constructor(options: Record<string, unknown>);
    addRule(name: string, rule: Rule): this;
    escape: (text: string) => string;
    turndown(root: HTMLElement): string;
  }
}
