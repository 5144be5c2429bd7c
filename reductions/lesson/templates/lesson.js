// Looks up and shows what the library computed. No number is worked out here.
const { names, coalitions } = JSON.parse(document.getElementById("data").textContent);
const boxes = [...document.querySelectorAll("#play input")];
const panels = [...document.querySelectorAll("#play figure")];
const goods = ["the prize", ...names];

function showPanel(panel, side) {
  const chosen = (agent) => boxes[agent]?.checked ?? panel === panels[1];
  for (const shape of panel.querySelectorAll("[data-agent]")) {
    const { agent, good } = shape.dataset;
    shape.classList.toggle("in", chosen(agent));
    shape.classList.toggle("held", side.holders[good] === Number(agent));
  }
  panel.querySelector("output").textContent = side.worth;
}

function showBundles(sides) {
  const members = boxes.flatMap((box, agent) =>
    box.checked ? [[agent, box.parentElement.textContent]] : []);
  const body = document.querySelector("#bundles tbody");
  body.replaceChildren();
  for (const [agent, name] of [...members, [boxes.length, "α"]]) {
    const bundles = sides.map((side) => goods.filter((_, good) => side.holders[good] === agent));
    const row = body.insertRow();
    for (const text of [name, ...bundles.map((bundle) => bundle.join(", ") || "nothing")]) {
      Object.assign(row.insertCell(), { textContent: text, className: "text" });
    }
  }
}

function show() {
  const mask = boxes.reduce((bits, box, at) => bits | (box.checked << at), 0);
  const { sides, gain, clashes } = coalitions[mask];
  panels.forEach((panel, at) => showPanel(panel, sides[at]));
  showBundles(sides);
  for (const shape of document.querySelectorAll("#play [data-node]")) {
    shape.classList.toggle("clash", clashes.includes(Number(shape.dataset.node)));
  }
  document.getElementById("gain").textContent = gain;
  document.getElementById("verdict").classList.toggle("clash", clashes.length > 0);
  document.getElementById("why").textContent = clashes.length
    ? `Not a matching: edges meet at ${clashes.map((node) => names[node]).join(", ")}. ` +
      "An agent had a hand free, and had taken the prize already."
    : `A matching${mask ? "" : ", of no edges"}. No hand is free, so the prize waits for\u00a0α.`;
}

for (const shape of document.querySelectorAll("#play circle[data-agent]")) {
  shape.addEventListener("click", () => boxes[shape.dataset.agent].click());
}
for (const box of boxes) box.addEventListener("change", show);
document.getElementById("clear").addEventListener("click", () => {
  for (const box of boxes) box.checked = false;
  show();
});
window.addEventListener("pageshow", show);
show();
