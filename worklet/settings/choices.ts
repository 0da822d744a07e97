// The engines' choices that cross to the core as their places in these lists.

export const TUNINGS = ['exact', 'plain', 'product', 'series'] as const;

export const FORMS = ['waveguide', 'coupled', 'magic-circle', 'direct'] as const;
