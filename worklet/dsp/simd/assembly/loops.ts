export * from './controls';
export * from './filter';
export * from './voices';
export * from './waves';
