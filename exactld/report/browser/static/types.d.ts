// What the server sends, and what the modules share. An agent's id is its position in the input.

/** `share` is the text to show; `low` and `high` only size what is drawn. */
interface Share {
  share: string;
  low: number;
  high: number;
}

interface Agent extends Share {
  id: number;
  name: string;
  choice: number | null;
  delegate?: string;
  role: "guru" | "delegator" | "lost";
  weight: string;
  /** Only where `weight` is rounded or grouped. */
  exactWeight?: string;
  support?: string;
  held: string;
  index: string;
}

/** Who stands at the top, who under each agent, and the arrows that close cycles. */
interface Outline {
  roots: number[];
  delegators: number[][];
  cycles: [root: number, to: number][];
}

interface Point {
  x: number;
  y: number;
}

interface Size {
  width: number;
  height: number;
}

/** The centre of each card, and the way from it to the one that it stands under. */
interface Layout extends Size {
  points: Map<number, Point>;
  routes: Map<number, { to: number; corners: Point[] }>;
  card: Size;
}

interface Scene {
  summary: string;
  notices: string[];
  exact: boolean;
  count: number;
  rule?: { quota: string; members: string; support: string };
  quotaShare: number;
  figures: Record<string, string>;
  agents: Agent[];
  outline: Outline | null;
  curve: { agents: number[]; weight: number[]; least: number[]; most: number[] };
  /** These two come with the figures where they are quick. */
  explanation?: Explanation;
  standing?: Standing;
  game: { alpha: string; accuracies: string[]; neighbors: number[][] | null } | null;
}

interface Explanation {
  id: number;
  value: string;
  chain: string[];
  why: string;
  swings: boolean;
  coalition: string[];
  members: number[];
}

interface Move {
  agent: number;
  to: number;
  text: string;
  utility: string;
  /** Only the first few moves have their reasons. */
  why?: string;
}

interface Standing {
  summary: string;
  notices: string[];
  utilities: string[];
  moves: Move[];
}

interface Solution {
  summary: string;
  refuted: boolean;
  profiles: { text: string; note: string; choices: number[] }[];
}

interface Sweep {
  names: string[];
  points: { at: number; quota: string; figures: Record<string, string>; shares: Share[] }[];
}

interface Account {
  name: string;
  summary: string | null;
  problem: string | null;
  notices: string[];
  headers: string[];
  rows: string[][];
  columns: Record<string, string>;
}

interface Edits {
  index?: string;
  quota?: string;
  members?: string;
  support?: string;
  alpha?: string;
  choices?: Record<number, number | null>;
  weights?: Record<number, string>;
  supports?: Record<number, string>;
  accuracies?: Record<number, string>;
}

interface ReadingOptions {
  columns?: Record<string, string>;
  where?: string[];
  [option: string]: string | boolean | Record<string, string> | undefined;
}

interface Draft {
  source: string;
  reading: ReadingOptions;
  edits: Edits;
}

/** A better response that was made, the profile that it left, and all who could gain there. */
interface Step {
  move: Move;
  from: string;
  movers: number[];
}

/** One entry in the history. `scene` is null where the file could not be read or computed. */
interface State {
  draft: Draft;
  account: Account;
  scene: Scene | null;
  trail: Step[];
  /** States from one gesture, such as a pull on the slider, count as one edit. */
  gesture?: number;
}

interface Tasks {
  read: Account;
  power: Scene;
  explain: Explanation;
  verify: Standing;
  solve: Solution;
  sweep: Sweep;
  save: { name: string; base64: string };
}

/** What the panels draw from. A saved page has no `edit`. */
interface View {
  scene: Scene;
  agents: Map<number, Agent>;
  before: { agents: Map<number, Agent>; figures: Record<string, string> } | null;
  selected: number | null;
  explanation: Explanation | null;
  standing: Standing | null;
  select(id: number | null): void;
  edit: ((edits: Edits) => void) | null;
}

/** An event, as its listener on such an element sees it. */
type On<Target> = Event & { currentTarget: Target };

type Child = Node | string | false | null | undefined | Child[];
