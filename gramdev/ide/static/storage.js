// JSON in "sessionStorage" or "localStorage", either of which may be full or forbidden.
function stored(area) {
  function attempt(action, otherwise = null) {
    try {
      return action(window[area]);
    } catch {
      return otherwise;
    }
  }
  return {
    get: (key) => attempt((storage) => JSON.parse(storage.getItem(key))),
    set: (key, value) => attempt((storage) => (storage.setItem(key, JSON.stringify(value)), true), false),
    remove: (key) => attempt((storage) => storage.removeItem(key)),
    keys: () => attempt(Object.keys, []),
  };
}
