import { useState } from 'preact/hooks';

const LEAST_DRAG_PIXELS = 10;

/** Tells a drag from a scroll, on a control that is dragged sideways. A finger that comes down on it may mean either. */
class Finger {
  private down?: PointerEvent;

  /** True from a touch until the finger has moved sideways, is lifted, or scrolls the page. */
  get mayScroll(): boolean {
    return this.down !== undefined;
  }

  follow(event: PointerEvent): void {
    const { down } = this;
    if (event.type === 'pointerdown') this.down = event.pointerType === 'mouse' ? undefined : event;
    else if (down) {
      const across = Math.abs(event.clientX - down.clientX);
      const isSideways = across > Math.max(LEAST_DRAG_PIXELS, Math.abs(event.clientY - down.clientY));
      if (isSideways || event.type !== 'pointermove') this.down = undefined;
    }
  }
}

export const useFinger = (): Finger => useState(() => new Finger())[0];
