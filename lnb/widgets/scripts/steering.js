// Turning and zooming an explorer's camera, in the ways that pythreejs's own controls lack.

/** @import { Point, Three } from "../../rendering/page/types.js" */
/** @import { Insides } from "./insides.js" */
import { clamp } from "../../rendering/page/shared.js";

// The camera's distance from its target, in the scene's units.
const NEAREST = 0.5;
const FURTHEST = 9;
// In radians. The tilt is measured from straight above.
const TURN_STEP = 0.26;
const TILT_STEP = 0.17;
const LEAST_TILT = 0.05;
const MOST_TILT = 3.09;

export class Steering {
  /** @param {Insides} insides */
  constructor(insides) {
    this.insides = insides;
  }

  /** @returns {Three} A new vector, from the target to the camera. */
  offset() {
    const { camera, orbit } = this.insides;
    return camera.position.clone().sub(orbit.target);
  }

  /**
   * pythreejs keeps three.js's classes to itself, so a vector is made by copying another.
   * @param {Point} place
   * @returns {Three}
   */
  vector(place) {
    return this.offset().set(...place);
  }

  /**
   * @param {MouseEvent} pointer
   * @param {Element} view
   * @returns {Three} The point under the pointer that is as far away as the target.
   */
  underPointer(pointer, view) {
    const { camera, orbit } = this.insides;
    const { left, top, width, height } = view.getBoundingClientRect();
    const x = (2 * (pointer.x - left)) / width - 1;
    const y = 1 - (2 * (pointer.y - top)) / height;
    const depth = orbit.target.clone().project(camera).z;
    return this.vector([x, y, depth]).unproject(camera);
  }

  /**
   * @param {number} factor
   * @param {Three} towards A point in the scene.
   * @param {number} pull How far the middle of the view goes that way. At 1 the point stays put.
   */
  zoom(factor, towards, pull) {
    const offset = this.offset();
    const distanceBefore = offset.length();
    const furthest = Math.max(FURTHEST, distanceBefore);
    offset.divideScalar(factor).clampLength(NEAREST, furthest);

    const shareCovered = 1 - offset.length() / distanceBefore;
    this.insides.orbit.target.lerp(towards, pull * shareCovered);
    this.#moveTo(offset);
  }

  /**
   * @param {number} around In steps.
   * @param {number} up
   */
  turn(around, up) {
    const upright = this.insides.camera.up;
    const offset = this.offset().applyAxisAngle(upright, TURN_STEP * around);

    const tilt = offset.angleTo(upright);
    const wantedTilt = clamp(tilt + TILT_STEP * up, LEAST_TILT, MOST_TILT);
    const sideways = upright.clone().cross(offset).normalize();
    offset.applyAxisAngle(sideways, wantedTilt - tilt);
    this.#moveTo(offset);
  }

  /** @param {Three} offset */
  #moveTo(offset) {
    const { camera, orbit } = this.insides;
    camera.position.copy(offset.add(orbit.target));
    orbit.update();
    this.insides.reportCamera();
  }
}
