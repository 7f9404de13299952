// Choices that this browser remembers. Where it refuses to, they last until the reload.

const remembered = (name) => stored("localStorage").get(`gramdev:${name}`);
const remember = (name, value) => stored("localStorage").set(`gramdev:${name}`, value);

// Switching to what the system asks for goes back to following the system.
function themeSwitch() {
  const [system, root] = [matchMedia("(prefers-color-scheme: dark)"), document.documentElement];
  const isDark = () => root.dataset.theme === "dark" || (root.dataset.theme !== "light" && system.matches);
  const button = h("button", { "aria-label": "Dark mode", title: "Dark mode" }, "◐");
  function apply(theme) {
    root.dataset.theme = theme;
    button.ariaPressed = isDark();
  }
  button.addEventListener("click", () => {
    const theme = isDark() !== system.matches ? "system" : system.matches ? "light" : "dark";
    remember("theme", theme);
    apply(theme);
  });
  system.addEventListener("change", () => apply(root.dataset.theme));
  apply(remembered("theme") ?? "system");
  return button;
}
