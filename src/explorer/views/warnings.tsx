export function Warnings({ texts = [] }: { texts?: string[] }) {
  return (
    <>
      {texts.map((text) => (
        <p class="warning" role="note" key={text}>
          {text}
        </p>
      ))}
    </>
  );
}
