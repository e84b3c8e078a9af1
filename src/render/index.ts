/**
 * OpenGL's fixed-function lights, triangle meshes, and pictures of surfaces and of slices.
 *
 * @module ndfuse/render
 */
export type { Picture } from './canvas.js';
export { type Color, labelColor } from './color.js';
export type { FigureOptions } from './figure.js';
export { type Components, LightingError, type LightLengths, type MaterialLengths } from './light-state.js';
export { Lighting, type ShadeOptions } from './lighting.js';
export { type ImageOptions, renderImage } from './image.js';
export type { Mesh, MeshStyle } from './mesh.js';
export { encodePly } from './ply.js';
export { renderSlices, type SliceOptions } from './slices.js';
export type { VolumeBox } from './frame.js';
export { harmonicMesh, type HarmonicMeshOptions, sphereMesh, type SphereMeshOptions } from './sphere-mesh.js';
export { renderMeshes, type RenderOptions } from './surfaces.js';
export type { Transform } from './transform.js';
