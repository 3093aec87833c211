export const platform = "a browser";
