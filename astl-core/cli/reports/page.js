// The filters. They live in the address, so a filtered view can be reloaded and passed on.
"use strict";
const form = document.querySelector("form");
const controls = form.elements;
const menus = ["check", "file", "level"];
const filters = ["text", ...menus];
const findings = [...document.querySelectorAll("details")].map(element => ({
    element,
    words: element.querySelector("summary").textContent.toLowerCase(),
}));
const shown = () => findings.map(finding => finding.element).filter(element => !element.hidden);

function fillMenu(name) {
    const counts = new Map();
    for (const {element} of findings)
        counts.set(element.dataset[name], (counts.get(element.dataset[name]) ?? 0) + 1);
    for (const value of [...counts.keys()].filter(Boolean).sort())
        controls[name].add(new Option(`${value} (${counts.get(value)})`, value));
    controls[name].hidden = counts.size < 2;
}

function labelExpander() {
    controls.expand.textContent = shown().every(element => element.open) ? "Collapse all" : "Expand all";
}

function applyFilters() {
    const wanted = controls.text.value.toLowerCase().split(/\s+/);
    const chosen = menus.map(name => [name, controls[name].value]).filter(([, value]) => value);
    for (const {element, words} of findings)
        element.hidden = !wanted.every(word => words.includes(word)) ||
            chosen.some(([name, value]) => element.dataset[name] !== value);
    controls.count.value = `${shown().length} of ${findings.length}`;
    controls.clear.hidden = !filters.some(name => controls[name].value);
    labelExpander();
}

function writeAddress() {
    const set = filters.map(name => [name, controls[name].value]).filter(([, value]) => value);
    applyFilters();
    history.replaceState(null, "", `#${new URLSearchParams(set)}`);
}

function readAddress() {
    const given = new URLSearchParams(location.hash.slice(1));
    for (const name of filters)
        controls[name].value = given.get(name) ?? "";
    const linked = document.getElementById(location.hash.slice(1));
    if (linked)
        linked.open = true;
    applyFilters();
    linked?.scrollIntoView();
}

form.addEventListener("input", writeAddress);
form.addEventListener("submit", event => event.preventDefault());
controls.clear.addEventListener("click", () => {
    form.reset();
    writeAddress();
});
controls.expand.addEventListener("click", () => {
    const open = !shown().every(element => element.open);
    shown().forEach(element => element.open = open);
    labelExpander();
});
document.querySelector("main").addEventListener("click", () => setTimeout(labelExpander));
addEventListener("hashchange", readAddress);
menus.forEach(fillMenu);
form.hidden = false;
readAddress();
