/**
 * A step d at momentum t loses 1.5‖d‖²/t to damping. If the objective falls by less than a tenth of that, the image is
 * coasting or circling.
 */
const LEAST_DECREASE = 0.15;

interface IterationReview {
  weight: number;
  isUphill: boolean;
  /** Of the objective. */
  decrease: number;
  /** The sum of the squared lengths of the iteration's steps. */
  squaredSteps: number;
}

/**
 * Nesterov's momentum with restarts. An inexact proximal step lags behind the image, and enough momentum turns that
 * lag into a lasting oscillation; so when a whole cycle between restarts gains nothing, the momentum is capped lower.
 */
export class Momentum {
  private value = 1;
  private cap = { value: Infinity, weight: 0 };
  private decreaseSinceRestart = 0;

  /** The share of the last step that is carried into the next. */
  advance(): number {
    const previous = this.value;
    this.value = Math.min(this.cap.value, (1 + Math.sqrt(1 + 4 * previous * previous)) / 2);
    return (previous - 1) / this.value;
  }

  review({ weight, isUphill, decrease, squaredSteps }: IterationReview): void {
    if (weight < this.cap.weight / 2 || weight > 2 * this.cap.weight) this.cap.value = Infinity;
    this.decreaseSinceRestart += decrease;
    if (!isUphill && decrease >= (LEAST_DECREASE * squaredSteps) / this.value) return;
    if (this.decreaseSinceRestart < -decrease) this.cap = { value: Math.max(1, this.value / 2), weight };
    this.restart();
  }

  restart(): void {
    this.value = 1;
    this.decreaseSinceRestart = 0;
  }
}
