-- What belongs to no job: the format's version, presence, held keys and rate limits.
function ops.version()
  call('SET', prefix .. 'version', arg(), 'NX')
  return call('GET', prefix .. 'version')
end

-- Returns the policy by which Redis drops any key once it is full, if it has one and may say so.
function ops.eviction()
  local info = redis.pcall('INFO', 'memory')
  return type(info) == 'string' and info:match('\nmaxmemory:[1-9]') and info:match('maxmemory_policy:(allkeys%S+)')
end

function ops.renew()
  local time = now()
  for _, token in ipairs(list()) do call('ZADD', prefix .. 'alive', time + lease, token) end
  call('ZREMRANGEBYSCORE', prefix .. 'alive', '-inf', time - 86400000)
end

function ops.hold()
  local name, token, value = arg(), arg(), arg()
  local holder = call('HGET', prefix .. 'holders', name)
  if holder ~= token and alive(holder) then return 0 end
  call('HSET', prefix .. 'holders', name, token)
  call('HSET', prefix .. 'held', name, value)
  return 1
end

local function drop(name)
  call('HDEL', prefix .. 'holders', name)
  call('HDEL', prefix .. 'held', name)
end

function ops.unhold()
  local name, token = arg(), arg()
  if call('HGET', prefix .. 'holders', name) == token then drop(name) end
end

function ops.held()
  local start, holders, found = arg(), call('HGETALL', prefix .. 'holders'), {}
  for i = 1, #holders, 2 do
    local name = holders[i]
    if name:sub(1, #start) == start then
      if alive(holders[i + 1]) then
        found[#found + 1] = name
        found[#found + 1] = call('HGET', prefix .. 'held', name)
      else
        drop(name)
      end
    end
  end
  return found
end

local function keepFor(name, millis)
  if call('PTTL', name) < millis then call('PEXPIRE', name, millis) end
end

-- Returns the microseconds to wait.
function ops.takeTurn()
  local name, gap, most, turn = arg(), number(), number(), arg()
  local pace, turns, time = prefix .. 'pace:' .. name, prefix .. 'turns:' .. name, micros()
  local state = call('HMGET', pace, 'last', 'paused')
  local due = math.max(gap > 0 and (state[1] or 0) + gap or 0, tonumber(state[2] or 0))
  if due > time then return due - time end
  if most > 0 then
    if call('ZCARD', turns) >= most then
      -- A turn whose end was lost is given up after five minutes.
      call('ZREMRANGEBYSCORE', turns, '-inf', now() - 300000)
      for _, open in ipairs(call('ZRANGE', turns, 0, -1)) do
        if open == turn or not alive(open:match('^%S+')) then call('ZREM', turns, open) end
      end
      if call('ZCARD', turns) >= most then return 50000 end
    end
    call('ZADD', turns, now(), turn)
    call('PEXPIRE', turns, 300000)
  end
  call('HSET', pace, 'last', time)
  keepFor(pace, math.floor(gap / 1000) + 300000)
  return 0
end

function ops.pauseTurns()
  local pace, millis = prefix .. 'pace:' .. arg(), number()
  local till = micros() + millis * 1000
  if till > tonumber(call('HGET', pace, 'paused') or 0) then call('HSET', pace, 'paused', till) end
  keepFor(pace, millis + 1000)
end
