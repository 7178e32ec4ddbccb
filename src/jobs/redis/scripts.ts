// Each change to a job is one script, so it is atomic, and may be repeated after a lost answer.
// KEYS: the job's hash, its results, its failures, its recorded parts, all jobs, the unfinished jobs.

const isLive = `
  local state = redis.call('HGET', KEYS[1], 'state')
  local isLive = state == 'queued' or state == 'running'`;

/** ARGV: id, the limit of waiting jobs, then the hash's fields and values. Returns 0 when the queue is full. */
const create = `
  if redis.call('EXISTS', KEYS[1]) == 1 then return 1 end
  if redis.call('SCARD', KEYS[6]) >= tonumber(ARGV[2]) then return 0 end
  redis.call('HSET', KEYS[1], unpack(ARGV, 3))
  redis.call('ZADD', KEYS[5], 0, ARGV[1])
  redis.call('SADD', KEYS[6], ARGV[1])
  return 1`;

/** ARGV: attempt, time. Starts the counts afresh and disowns earlier batches. Returns 0 if no plan is needed. */
const beginPlan = `${isLive}
  if not isLive or redis.call('HEXISTS', KEYS[1], 'planned') == 1 then return 0 end
  for _, field in ipairs(redis.call('HKEYS', KEYS[1])) do
    if string.sub(field, 1, 1) == '#' then redis.call('HDEL', KEYS[1], field) end
  end
  redis.call('DEL', KEYS[2], KEYS[3], KEYS[4])
  redis.call('HSET', KEYS[1], 'state', 'running', 'attempt', ARGV[1], 'startedAt', ARGV[2])
  return 1`;

/**
 * ARGV: attempt, part, increments as JSON, the most failures to keep, their number, the failures, the results.
 * The part is JSON too: its name, and marks that are set with it.
 */
const recordPart = `${isLive}
  if not isLive or redis.call('HGET', KEYS[1], 'attempt') ~= ARGV[1] then return 0 end
  local marks = cjson.decode(ARGV[2])
  if redis.call('SISMEMBER', KEYS[4], marks[1]) == 1 then return 0 end
  redis.call('SADD', KEYS[4], unpack(marks))
  for field, increment in pairs(cjson.decode(ARGV[3])) do redis.call('HINCRBY', KEYS[1], field, increment) end
  local firstResult = 6 + tonumber(ARGV[5])
  for index = 6, #ARGV do redis.call('RPUSH', index < firstResult and KEYS[3] or KEYS[2], ARGV[index]) end
  redis.call('LTRIM', KEYS[3], 0, tonumber(ARGV[4]) - 1)
  return 1`;

/** ARGV: attempt, increments as JSON. For figures of progress, which a repeated step may count twice. */
const tally = `${isLive}
  if not isLive or redis.call('HGET', KEYS[1], 'attempt') ~= ARGV[1] then return 0 end
  for field, increment in pairs(cjson.decode(ARGV[2])) do redis.call('HINCRBY', KEYS[1], field, increment) end
  return 1`;

/** ARGV: attempt. */
const endPlan = `
  if redis.call('HGET', KEYS[1], 'attempt') == ARGV[1] then redis.call('HSET', KEYS[1], 'planned', 1) end
  return 1`;

/** ARGV: id, state, time, error, milliseconds to keep. Drops the options, which hold passwords. */
const finish = `${isLive}
  if not isLive then return 0 end
  redis.call('HSET', KEYS[1], 'state', ARGV[2], 'finishedAt', ARGV[3], 'error', ARGV[4])
  redis.call('HDEL', KEYS[1], 'options')
  redis.call('DEL', KEYS[4])
  redis.call('SREM', KEYS[6], ARGV[1])
  for index = 1, 3 do redis.call('PEXPIRE', KEYS[index], ARGV[5]) end
  return 1`;

/** For a job whose steps are lost: its next plan starts afresh. */
const dropPlan = `${isLive}
  if not isLive then return 0 end
  redis.call('HDEL', KEYS[1], 'planned', 'attempt')
  return 1`;

export const scripts = { create, beginPlan, recordPart, tally, endPlan, dropPlan, finish };

/**
 * KEYS: the root's hash, the lease of its servers, the unfinished jobs. ARGV: id, samples, the lease's
 * milliseconds. A database changes its root only when the old one has no server and no job left.
 */
export const claimRoot = `
  local owner = redis.call('HGET', KEYS[1], 'id')
  if owner and owner ~= ARGV[1] and redis.call('EXISTS', KEYS[2], KEYS[3]) > 0 then return 0 end
  redis.call('HSET', KEYS[1], 'id', ARGV[1], 'samples', ARGV[2])
  redis.call('SET', KEYS[2], 1, 'PX', ARGV[3])
  return 1`;
