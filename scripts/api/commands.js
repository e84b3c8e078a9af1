// What a script can rely on when it calls the command: names, arguments, flags and defaults, but not the help's wording.
const notesOf = ({ mandatory, defaultValue, presetArg, argChoices, envVar, conflictsWith = [] }) =>
  [
    mandatory && 'required',
    defaultValue !== undefined && `default ${JSON.stringify(defaultValue)}`,
    presetArg !== undefined && `${JSON.stringify(presetArg)} if no value follows`,
    argChoices && `one of ${argChoices.map((choice) => JSON.stringify(choice)).join(', ')}`,
    envVar && `or $${envVar}`,
    conflictsWith.length > 0 && `not with ${conflictsWith.join(', ')}`,
  ].filter(Boolean);

function spelling(argument) {
  const name = argument.name() + (argument.variadic ? '...' : '');
  return argument.required ? `<${name}>` : `[${name}]`;
}

const line = (text, notes) => (notes.length > 0 ? `  ${text}  (${notes.join('; ')})` : `  ${text}`);

/** The lines for a commander `Command` and those under it. */
export function describeCommand(command, above = []) {
  const path = [...above, [command.name(), ...command.aliases()].join('|')];
  const { registeredArguments: operands, options, commands } = command;
  return [
    [...path, ...operands.map(spelling)].join(' '),
    ...operands.filter((operand) => notesOf(operand).length > 0).map((one) => line(spelling(one), notesOf(one))),
    ...options.toSorted((a, b) => (a.name() < b.name() ? -1 : 1)).map((option) => line(option.flags, notesOf(option))),
    '',
    ...commands.toSorted((a, b) => (a.name() < b.name() ? -1 : 1)).flatMap((inner) => describeCommand(inner, path)),
  ];
}
