// docs/api/: a page for each entry point, from the doc comments.

const pageOf = (specifier) => `${specifier.split("/")[1] ?? "leeway"}.md`;
const SUPPORTING = "supporting-types.md";
const homeOf = ({ entries }) => (entries.length > 0 ? pageOf(entries[0]) : SUPPORTING);
const prose = (doc) => doc.replace(/\{@link ([\w.]+) ?\}/g, "`$1`");
const cell = (text) => text.replace(/\s+/g, " ").replaceAll("|", "\\|");
const block = (code) => `\`\`\`ts no-run\n${code}\n\`\`\``;

/** A function and a type can differ only in case, which headings' own anchors ignore. */
const anchorOf = ({ name, isValue }) => (isValue ? name : `type-${name}`).toLowerCase();

function table(headings, rows) {
  return [headings, headings.map(() => "---"), ...rows].map((row) => `| ${row.map(cell).join(" | ")} |`).join("\n");
}

function section(item, byName) {
  const { name, isValue, heads, variants = [], doc, example } = item;
  const linkTo = (other) =>
    `[${other.name}](${homeOf(other) === homeOf(item) ? "" : homeOf(other)}#${anchorOf(other)})`;
  // Members that another type documents are only named, since some twenty network options recur in as many types.
  const baseOf = ({ declaredIn }) => (declaredIn === name ? undefined : byName.get(declaredIn));
  const members = (item.members ?? []).filter((member) => !baseOf(member));
  const inherited = [...new Set(item.members?.map(baseOf))].filter(Boolean).map((base) => {
    const names = item.members.filter((member) => baseOf(member) === base).map(({ text }) => /^\w+/.exec(text)[0]);
    return `From ${linkTo(base)}: \`${[...new Set(names)].join("`, `")}\`.`;
  });
  const code = [...heads, ...[...members, ...variants.flatMap((variant) => variant.members)].map(({ text }) => text)];
  const mentioned = [...new Set(code.join(" ").match(/\b[A-Z]\w+/g))].filter(
    (word) => word !== name && byName.has(word),
  );
  const related = mentioned.map((word) => linkTo(byName.get(word)));
  const own = ({ members: fields }) => fields.map(({ text }) => `\`${text}\``).join(", ") || "None";
  return [
    `### ${isValue ? name : `Type ${name}`}`,
    (isValue || !item.members) && block(heads.join("\n")),
    !isValue && item.members && heads[0].includes("<") && `\`${heads[0]}\``,
    prose(doc),
    members.length > 0 &&
      table(
        ["Member", "Meaning"],
        members.map((field) => [`\`${field.text}\``, prose(field.doc)]),
      ),
    inherited.join(" "),
    variants.length > 0 &&
      table(
        ["With", "Further options"],
        variants.map((variant) => [`\`${variant.method}\``, own(variant)]),
      ),
    example && block(example),
    related.length > 0 && `See ${related.join(", ")}.`,
  ].filter(Boolean);
}

/** The text of each page, by file name. `entryPoints` are `{ specifier, doc }`. */
export function reference(items, entryPoints) {
  const byName = new Map(items.map((item) => [item.name, item]));
  const link = (item) => `[${item.name}](${homeOf(item)}#${anchorOf(item)})`;
  const note = '<!-- Written by "npm run api" from the doc comments. -->';

  function page(file, title, introduction, elsewhere = []) {
    const own = items.filter((item) => homeOf(item) === file);
    const [functions, types] = [own.filter(({ isValue }) => isValue), own.filter(({ isValue }) => !isValue)];
    const group = (heading, list) =>
      list.length > 0 ? [heading, ...list.flatMap((item) => section(item, byName))] : [];
    const parts = [note, `# ${title}`, introduction, [...functions, ...elsewhere].map(link).join(" · ")];
    parts.push(...group("## Functions", functions), ...group("## Types", types));
    return [file, `${parts.filter(Boolean).join("\n\n")}\n`];
  }

  const rows = entryPoints.map(({ specifier, doc }) => [`[${specifier}](${pageOf(specifier)})`, doc.split("\n\n")[0]]);
  const supporting =
    "Exports use these types. Their shapes are stable, but their names cannot be imported and may change.";
  const conventions =
    "Everywhere, `seed` makes a result repeatable and is 0 by default, `level` is the coverage wanted and is 0.9 by default, " +
    "and training rows come first, as `x` and `y`.";
  const index = [
    note,
    "# API reference",
    conventions,
    table(["Entry point", "Holds"], rows),
    `See also the [supporting types](${SUPPORTING}).`,
  ];
  return new Map([
    ["README.md", `${index.join("\n\n")}\n`],
    ...entryPoints.map(({ specifier, doc }) => {
      const elsewhere = items.filter(({ entries, isValue }) => isValue && entries.indexOf(specifier) > 0);
      return page(pageOf(specifier), specifier, doc, elsewhere);
    }),
    page(SUPPORTING, "Supporting types", supporting),
  ]);
}
