export const platform = "Node.js";
