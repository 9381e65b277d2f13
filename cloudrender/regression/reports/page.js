// Sliders copy the pictures beside them, so the page holds each picture once and still reads with scripts blocked.
for (const pictures of document.querySelectorAll(".pictures:has(.errors img)")) {
  const slider = document.getElementById("slider").content.firstElementChild.cloneNode(true);
  const sides = [".expected img", ".actual img"].map((side) => pictures.querySelector(side).cloneNode());
  slider.querySelector(".frame").prepend(...sides);
  slider.addEventListener("input", (event) => slider.style.setProperty("--split", `${event.target.value}%`));
  pictures.append(slider);
}
