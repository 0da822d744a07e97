export * from './controls';
export * from './filter';
export * from './waves';
