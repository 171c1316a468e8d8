/** Text that is pasted or dropped is no keystroke. */
const isKeystroke = ({ inputType, data }: InputEvent): boolean =>
  inputType === 'insertText'
    ? data?.length === 1
    : /^(deleteContent|insertLineBreak|insertComposition)/.test(inputType);

/** Returns a function that gives the text box whose keystroke is being handled just now, if there is one. */
export function watchTyping(): () => EventTarget | undefined {
  let latest: Event | undefined;
  addEventListener('input', (event) => (latest = event), { capture: true });
  return () =>
    latest instanceof InputEvent && latest.eventPhase !== Event.NONE && isKeystroke(latest)
      ? latest.target!
      : undefined;
}
