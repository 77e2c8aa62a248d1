// Finding and making elements.

export function byId(id) {
  return document.getElementById(id);
}

/** A new element. A child that is a string becomes a text node, and so is never read as markup. */
export function element(tag, properties, ...children) {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}
