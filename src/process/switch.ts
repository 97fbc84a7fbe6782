/** Turns something on or off. Setting it to what it is already does nothing. */
export type Switch = (isOn: boolean) => void;

/** A switch for what `start` starts, and the function that it returns stops. */
export function switchFor(start: () => () => void): Switch {
  let stop: (() => void) | undefined;
  return (isOn) => {
    const running = stop;
    stop = isOn ? (running ?? start()) : undefined;
    if (!isOn) running?.();
  };
}
