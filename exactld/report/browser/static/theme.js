// Light or dark: as the system has it, until the user says otherwise.

const { style } = document.documentElement;

try {
  style.colorScheme = sessionStorage.getItem("theme") ?? "";
} catch {
  // Storage is switched off.
}

export function switchTheme() {
  const usual = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  style.colorScheme = (style.colorScheme || usual) === "dark" ? "light" : "dark";
  try {
    sessionStorage.setItem("theme", style.colorScheme);
  } catch {
    // It then lasts until a reload.
  }
}
