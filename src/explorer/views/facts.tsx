/** Each is a name, a value, and a few words on it. */
export function Facts({ facts }: { facts: string[][] }) {
  return (
    <dl class="facts">
      {facts.map(([name, value, about]) => (
        <div>
          <dt>{name}</dt>
          <dd>{value}</dd>
          <dd class="about">{about}</dd>
        </div>
      ))}
    </dl>
  );
}
