// The key `demand` and the section `targets`: whom a network is to serve, and how well.
import { withWrapAround, type Rule } from '../context.js';
import { file, number, quantity } from '../fields.js';
import { LIMITS } from '../limits.js';

const withOwnPaths: Rule = ({ channel }) => channel.model === 'paths' && 'channel.file has the places';

export const demandKeys = {
  demand: file('a table or a GeoJSON file of homes, or a raster of people', {
    label: 'Demand',
    description: 'Homes or people: points with an optional weight, or a raster of counts. Without it, the area counts.',
    aliases: ['homes', 'people', 'customers'],
    absent: withOwnPaths,
    fault: withWrapAround,
  }),
};

export const targetKeys = {
  rsrp: quantity('power', LIMITS.rsrpDbm, {
    label: 'Target RSRP',
    description: 'The least power on one resource element with which a place is served.',
    absent: withOwnPaths,
  }),
  downlink: quantity('bitRate', LIMITS.offeredMbps, {
    label: 'Target downlink rate',
    description: 'The least that a lone user must get.',
    aliases: ['dl'],
    absent: withOwnPaths,
  }),
  uplink: quantity('bitRate', LIMITS.offeredMbps, {
    label: 'Target uplink rate',
    description: 'The least that a lone user must be able to send.',
    aliases: ['ul'],
    absent: withOwnPaths,
  }),
  probability: number(LIMITS.targetProbability, {
    label: 'Probability of the targets',
    description: 'The chance, over the shadowing, with which each target must hold. It is 0.9 unless it is set.',
    noun: 'a probability, such as 0.9 for 90 %,',
    absent: withOwnPaths,
  }),
};
