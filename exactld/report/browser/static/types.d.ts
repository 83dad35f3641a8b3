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
  /** Only in a ring. Arrows that would cross a card bend towards it. */
  centre?: Point;
}

interface Scene {
  summary: string;
  notices: string[];
  exact: boolean;
  count: number;
  sampled: boolean;
  rule?: { quota: string; members: string; support: string; ballots: Ballots | null };
  /** What repeats the answer on the command line. */
  commands?: { shown: string; solve?: string };
  quotaShare: number;
  figures: Record<string, string>;
  agents: Agent[];
  outline: Outline | null;
  curve: { agents: number[]; weight: number[]; least: number[]; most: number[] };
  /** These two come with the figures where they are quick. */
  explanation?: Explanation;
  standing?: Standing;
  game: Game | null;
}

/** Without `neighbors` the agents only have accuracies. A small network has `seats` in a ring. */
interface Game {
  alpha: string;
  accuracies: string[];
  neighbors: number[][] | null;
  seats: number[] | null;
}

interface Ballots {
  turnout: string;
  approval: string;
  quorum: string;
  quorum_counts: string;
  override: boolean;
}

interface Explanation {
  id: number;
  value: string;
  chain: string[];
  why: string;
  swings: boolean;
  coalition: string[];
  members: number[];
  arithmetic: string[];
  /** How many coalitions can be stepped through, and which of them is shown. */
  count: number;
  rank?: number;
  utility?: string[];
}

interface Move {
  agent: number;
  to: number;
  text: string;
  utility: string;
  /** Only the first few moves have their reasons. */
  why?: string[];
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
  caveat: string | null;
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
  ballots?: Ballots | null;
  /** Each change to the agents or the network, with the edits by position that came before it. */
  stages?: { edits: Edits; change: Change }[];
}

type Change =
  | { kind: "add" | "play" | "complete" }
  | { kind: "remove"; agent: number }
  | { kind: "rename"; agent: number; name: string }
  | { kind: "link" | "unlink"; agent: number; to: number; both: boolean }
  | { kind: "paste"; text: string; both: boolean };

/** What dragging one agent onto another does. */
type Tool = "delegate" | "edge" | "both";

interface ReadingOptions {
  columns?: Record<string, string>;
  where?: string[];
  [option: string]: string | string[] | boolean | Record<string, string> | undefined;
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
  coalition: Partial<Explanation>;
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
  /** Of another file, or another reading of it. */
  isFresh: boolean;
  selected: number | null;
  explanation: Explanation | null;
  standing: Standing | null;
  select(id: number | null): void;
  edit: ((edits: Edits) => void) | null;
  rebuild?(change: Change): void;
  showCoalition?(rank: number): void;
}

/** An event, as its listener on such an element sees it. */
type On<Target> = Event & { currentTarget: Target };

type Child = Node | string | false | null | undefined | Child[];
