/** The line between the editor and the panel, which a pointer or the arrow keys move. */

const [LEAST, MOST, STEP] = [20, 80, 5];

export function makeMovable(divider: HTMLElement): void {
  const moveTo = (percent: number) => {
    divider.ariaValueNow = String(Math.round(Math.min(Math.max(percent, LEAST), MOST)));
    divider.parentElement?.style.setProperty("--split", `${divider.ariaValueNow}%`);
  };
  divider.onpointerdown = ({ pointerId }) => divider.setPointerCapture(pointerId);
  divider.onpointermove = ({ pointerId, clientX }) => {
    if (divider.hasPointerCapture(pointerId)) moveTo((100 * clientX) / innerWidth);
  };
  divider.onkeydown = ({ key }) => {
    const step = { ArrowLeft: -STEP, ArrowRight: STEP }[key];
    if (step) moveTo(Number(divider.ariaValueNow) + step);
  };
}
