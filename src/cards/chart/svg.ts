type Attributes = Record<string, string | number | undefined>;

/** Makes any string plain text, in an element or an attribute. What XML cannot hold at all is dropped. */
export const escapeSvg = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '').replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** `children` are markup. Text goes through `text` or `span`, which escape it. */
export function element(name: string, attributes: Attributes, ...children: string[]): string {
  const pairs = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${escapeSvg(String(value))}"`,
  );
  return `<${name}${pairs.join('')}>${children.join('')}</${name}>`;
}

export const text = (content: string, attributes: Attributes): string =>
  element('text', attributes, escapeSvg(content));

export const span = (content: string, attributes: Attributes): string =>
  element('tspan', attributes, escapeSvg(content));

export const WIDTH = 1200;
export const HEIGHT = 630;

export const COLORS = {
  background: '#0d1117',
  grid: '#1b222d',
  text: '#e8edf4',
  muted: '#8592a6',
  up: '#26c998',
  down: '#f6566c',
  blue: '#5aa7ff',
  amber: '#ffb547',
  violet: '#b794ff',
};

/** A whole image, at the size that chat apps preview without cropping. */
export const picture = (...children: string[]): string =>
  element(
    'svg',
    { xmlns: 'http://www.w3.org/2000/svg', width: WIDTH, height: HEIGHT, 'font-family': 'Inter' },
    element('rect', { width: WIDTH, height: HEIGHT, fill: COLORS.background }),
    ...children,
  );
