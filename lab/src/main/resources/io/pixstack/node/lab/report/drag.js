// Dragging sideways, in a way that lets a finger scroll the page. The element's touch-action must be pan-y.

/** How many pixels a finger moves sideways before it drags, and is not about to scroll. */
const TOUCH_SLOP = 12;

/**
 * Tells a listener how many pixels from an element's left the pointer is. A mouse drags at once. A finger does when it
 * taps or moves sideways: if it scrolls, the browser cancels it.
 */
function onSidewaysDrag(node, listener) {
  const tell = ({ clientX }) => listener(clientX - node.getBoundingClientRect().left);
  node.onpointerdown = (start) => {
    if (start.button !== 0) return;
    let dragging = start.pointerType === "mouse";
    node.setPointerCapture(start.pointerId);
    node.onpointermove = (event) => {
      const [across, down] = [Math.abs(event.clientX - start.clientX), Math.abs(event.clientY - start.clientY)];
      dragging ||= across > TOUCH_SLOP && across > down;
      if (dragging) tell(event);
    };
    node.onpointerup = tell;
    node.onlostpointercapture = () => (node.onpointermove = node.onpointerup = null);
    if (dragging) tell(start);
  };
}
