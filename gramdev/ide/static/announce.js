// Views tell each other things through `gramdev:…` events. A listener may answer by filling in `detail`.
function announce(name, detail = {}) {
  window.dispatchEvent(new CustomEvent(`gramdev:${name}`, { detail }));
  return detail;
}
