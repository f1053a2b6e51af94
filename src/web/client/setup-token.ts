// The set-up link carries the token after `#`, which a browser never sends to a server or its logs.
const token = new URLSearchParams(location.hash.slice(1)).get("token");
const field = document.querySelector<HTMLInputElement>('input[name="token"]');

if (token && field) {
  field.value = token;
  history.replaceState(null, "", location.pathname);
  document.querySelector<HTMLInputElement>('input[name="name"]')?.focus();
}

export {};
