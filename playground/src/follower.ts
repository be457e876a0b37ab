/** Asks the server again when the typing pauses, and drops the answers to earlier questions. */

import { PAUSE_MS, type TextAnswer } from "../../vscode-extension/src/answers";

export class Follower {
  private timer: ReturnType<typeof setTimeout> | undefined;
  private round = 0;

  /** `ask` gives nothing while there is no one to ask. `region` is marked busy until the answer. */
  constructor(
    private readonly region: HTMLElement,
    private readonly ask: () => Promise<TextAnswer> | undefined,
    private readonly show: (answer: TextAnswer) => void,
  ) {}

  async refresh(): Promise<void> {
    const round = this.startRound();
    const answer = await this.ask();
    if (!answer || round !== this.round) return;
    this.region.setAttribute("aria-busy", "false");
    this.show(answer);
  }

  refreshSoon(): void {
    this.startRound();
    this.timer = setTimeout(() => void this.refresh(), PAUSE_MS);
  }

  private startRound(): number {
    clearTimeout(this.timer);
    this.region.setAttribute("aria-busy", "true");
    return ++this.round;
  }
}
