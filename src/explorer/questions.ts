// The questions that the page opens on, and the views that answer each.
import { viewsOf, type View } from './state/state.js';

export const VIEW_NAMES: Record<View, string> = {
  capacity: 'Capacity',
  network: 'Network',
  curve: 'Curve',
  distributions: 'CDFs',
  optimize: 'Best array',
  kernels: 'Kernels',
  map: 'Map',
  system: 'System',
  link: 'Link',
};

/** A question opens on its first view. */
export const QUESTIONS: { text: string; views: View[] }[] = [
  {
    text: 'What can these antennas carry?',
    views: ['capacity', 'network', 'curve', 'distributions', 'optimize', 'kernels'],
  },
  { text: 'What does a 5G network deliver?', views: ['system', 'curve'] },
  { text: 'Where is there coverage?', views: ['map'] },
  { text: 'What does one link carry?', views: ['link'] },
];

/** A curve sweeps the scenario with that scenario's engine, so it stands under that engine's question alone. */
export const questionsFor = (scenario: object): typeof QUESTIONS =>
  QUESTIONS.map(({ text, views }) => ({
    text,
    views: views.filter((view) => view !== 'curve' || views[0] === viewsOf(scenario)[0]),
  }));
